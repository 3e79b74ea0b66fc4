"""An uploaded picture made safe to keep: told by its content, upright, small, and holding nothing but its pixels."""

import hashlib
import io
import struct
from contextlib import suppress
from dataclasses import dataclass
from typing import IO

from PIL import ExifTags, Image, ImageCms, ImageOps, UnidentifiedImageError
from pillow_heif import register_heif_opener

from experiments_app import limits

MAX_MEGAPIXELS = 65  # a "64 MP" camera gives a little over 64
KINDS = "JPEG, PNG, WebP or HEIC"
_TOO_FINE = f"This picture has more than {MAX_MEGAPIXELS} megapixels. Take it again at the camera’s ordinary size."
_FORMATS = ("JPEG", "PNG", "WEBP", "HEIF")
_DAMAGE = (OSError, ValueError, SyntaxError, EOFError, RuntimeError, struct.error)  # what the decoders raise

register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)


class PictureError(Exception):
    """The message is for the person who sent the file."""


@dataclass(frozen=True)
class Picture:
    content: bytes
    extension: str
    width: int
    height: int

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def clean_picture(file: IO[bytes], *, longest_side: int, lossless: bool = False) -> Picture:
    """A JPEG on white or, if `lossless`, a PNG that keeps its transparency, as a logo needs."""
    _require_size(file)
    try:
        with Image.open(file, formats=_FORMATS) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise PictureError(_TOO_FINE)
            pixels = _pixels(image, longest_side)
    except Image.DecompressionBombError:
        raise PictureError(_TOO_FINE) from None
    except UnidentifiedImageError:
        raise PictureError(f"This file is not a picture that Heatlab can read. Send a {KINDS} file.") from None
    except _DAMAGE:
        raise PictureError("This picture is damaged or incomplete. Send it again, or take another.") from None
    return _encoded(pixels, lossless=lossless)


def _require_size(file: IO[bytes]) -> None:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    if not size:
        raise PictureError("This file is empty. Choose the picture again.")
    if size > limits.PICTURE.most_bytes:
        raise PictureError(limits.PICTURE.refusal)


def _pixels(image: Image.Image, longest_side: int) -> Image.Image:
    """Upright RGBA in a new image, which inherits no metadata. It is shrunk first, to spare memory."""
    image.draft(None, (longest_side, longest_side))
    image.load()
    orientation, profile = _orientation(image), image.info.get("icc_profile")
    small = _resizable(image)
    small.thumbnail((longest_side, longest_side), Image.Resampling.LANCZOS)
    bare = Image.frombytes("RGBA", small.size, _in_srgb(small, profile).tobytes())
    bare.getexif()[ExifTags.Base.Orientation] = orientation
    return ImageOps.exif_transpose(bare)


def _orientation(image: Image.Image) -> int:
    """A picture whose notes are damaged is still worth having."""
    with suppress(*_DAMAGE, TypeError):
        return int(image.getexif().get(ExifTags.Base.Orientation, 1))
    return 1


def _resizable(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16-bit grey, which a plain conversion would clip to white
        return image.point(lambda level: level / 257).convert("L")
    if image.mode in ("1", "P") or "transparency" in image.info:
        return image.convert("RGBA")
    return image


def _in_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """The profile is dropped with the other metadata, so a phone's wider colours are converted first."""
    rgba = image.convert("RGBA")
    if profile and image.mode in ("RGB", "RGBA"):
        with suppress(ImageCms.PyCMSError):
            ImageCms.profileToProfile(rgba, io.BytesIO(profile), ImageCms.createProfile("sRGB"), inPlace=True)
    return rgba


def _encoded(pixels: Image.Image, *, lossless: bool) -> Picture:
    out = io.BytesIO()
    if lossless:
        pixels.save(out, "PNG")
    else:
        paper = Image.new("RGB", pixels.size, "white")
        paper.paste(pixels, mask=pixels)
        paper.save(out, "JPEG", quality=80, optimize=True)
    return Picture(out.getvalue(), "png" if lossless else "jpg", *pixels.size)
