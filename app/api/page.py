"""The web page. It is static, and uses only the public API."""

import mimetypes
from pathlib import Path

from fastapi import APIRouter
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

_FOLDER = Path(__file__).parents[1] / "web"
# Styles may be inline because Matplotlib's are.
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"

# Python takes these from the Windows registry, where .js is often text/plain, and a browser will not run that.
# They hold for the files of /docs too.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".html": "text/html", ".png": "image/png"}
for _suffix, _type in _TYPES.items():
    mimetypes.add_type(_type, _suffix)

router = APIRouter()
files = StaticFiles(directory=_FOLDER)


@router.get("/", include_in_schema=False)
async def get_page() -> FileResponse:
    return FileResponse(
        _FOLDER / "index.html", headers={"Content-Security-Policy": _POLICY, "Cache-Control": "no-cache"}
    )
