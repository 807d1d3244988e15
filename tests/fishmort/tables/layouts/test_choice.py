import pytest

from tests.fishmort.tables.samples import LENGTHS, MEAN, layout_and_mean, rows


@pytest.mark.parametrize(
    ("file", "layout"),
    [
        ("length,count,tagged\n" + rows("{},{},N"), "long-rows"),
        ("state,length,count\n" + rows("FL,{},{}"), "long-rows"),
        ('"","midLengths","catch"\n' + rows('"{2}",{0},{1}'), "long-rows"),
        ("n,length,count\n" + rows("{2},{0},{1}"), "long-rows"),
        ("length,catch,N\n" + rows("{},{},Y"), "long-rows"),
        (rows("{},{}"), "no-header"),
        (rows("{1};{0}"), "no-header"),
        (rows("FL,{},{}"), "no-header"),
        (rows("{2} {0} {1}"), "no-header"),
        ("".join(f"{length}\n" * count for length, count in LENGTHS.items()), "no-header"),
        ("Length,2015\n" + rows("{},{}"), "matrix"),
        ("talla,2015,2016\n" + rows("{0},{1},{1}"), "matrix"),
        (",,2015,2016\n" + rows("{2},{0},{1},{1}"), "matrix"),
        (f"{','.join(map(str, LENGTHS))}\n{','.join(map(str, LENGTHS.values()))}\n", "matrix"),
    ],
)
def test_layouts_of_one_length_frequency(file, layout):
    assert layout_and_mean(file) == (layout, pytest.approx(MEAN))
