import io
import zipfile

from tests.support import GROWTH, result_of

LENGTHS = {22: 28, 27: 95, 32: 70, 37: 41, 42: 22, 47: 9, 52: 3}
MEAN = sum(length * count for length, count in LENGTHS.items()) / sum(LENGTHS.values())


def rows(form):
    return "".join(form.format(length, count, at) + "\n" for at, (length, count) in enumerate(LENGTHS.items(), 1))


def layout_and_mean(file, **query):
    result = result_of("beverton-holt", file, **GROWTH, **query)
    return result["reading"]["layout"], result["fits"][0]["diagnostics"]["mean_length"]


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(f"{name}.csv", text)
    return content.getvalue()
