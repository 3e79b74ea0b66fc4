"""What becomes of an uploaded picture."""

import io
import struct
import zlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageCms

from experiments_app.pictures import PictureError, clean_picture
from grading_app.documents import pdf
from tests.support.pictures import picture

KINDS = ["JPEG", "PNG", "WEBP", "HEIF"]


def cleaned(file, **options):
    return Image.open(io.BytesIO(clean_picture(file, **{"longest_side": 60} | options).content))


def saved(image, kind="PNG"):
    file = io.BytesIO()
    image.save(file, kind)
    return file


def notes(orientation=1):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Make] = orientation, "SecretPhone"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (13.0, 37.0, 0.0)}
    return exif.tobytes()


# From the Exif standard: where the stored picture's top left corner belongs, as fractions across and down.
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("orientation", "size", "corner"),
    [(1, (60, 40), (0.2, 0.2)), (3, (60, 40), (0.8, 0.8)), (6, (40, 60), (0.8, 0.2)), (8, (40, 60), (0.2, 0.8))],
)
def test_it_is_shrunk_and_turned_upright(kind, orientation, size, corner):
    image = cleaned(picture(kind, exif=notes(orientation)))
    assert (image.format, image.size) == ("JPEG", size)
    red, _, blue = image.getpixel((int(corner[0] * size[0]), int(corner[1] * size[1])))
    assert red > 200 > 60 > blue


@pytest.mark.parametrize("lossless", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_nothing_but_the_pixels_is_kept(kind, lossless):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    file = picture(kind, exif=notes(6), xmp=b"<x>SecretPlace</x>", comment=b"SecretWords", icc_profile=profile)
    assert b"Secret" in file.getvalue()
    content = clean_picture(file, longest_side=60, lossless=lossless).content
    image = Image.open(io.BytesIO(content))
    assert b"Secret" not in content
    assert not image.getexif()
    assert [key for key in image.info if not key.startswith("jfif")] == []


def test_transparency_becomes_white_unless_it_is_kept():
    file = saved(Image.new("RGBA", (8, 8), (0, 0, 0, 0)))
    assert cleaned(file).getpixel((4, 4)) == (255, 255, 255)
    assert cleaned(file, lossless=True).getpixel((4, 4))[3] == 0


@pytest.mark.parametrize(
    ("mode", "grey", "kind"),
    [("L", 128, "JPEG"), ("I;16", 32896, "PNG"), ("LA", (128, 255), "PNG"), ("CMYK", (0, 0, 0, 127), "JPEG")],
)
def test_mid_grey_stays_mid_grey(mode, grey, kind):
    image = cleaned(saved(Image.new(mode, (90, 90), grey), kind))
    assert image.getpixel((4, 4)) == pytest.approx((128, 128, 128), abs=2)


def claiming(side):
    """A small PNG whose header gives this width and height."""
    png = picture("PNG").getvalue()
    header = b"IHDR" + struct.pack(">II", side, side) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a picture"),
        (lambda: picture("GIF").getvalue(), "JPEG, PNG, WebP or HEIC"),
        (lambda: picture().getvalue()[:-150], "damaged or incomplete"),
        (lambda: bytes(25 * 2**20 + 1), "larger than 25 MB"),
        (lambda: claiming(8100), "more than 65 megapixels"),
        (lambda: claiming(50_000), "more than 65 megapixels"),
    ],
)
def test_a_refusal_names_its_cause(content, cause):
    pdf.preload()  # as on a server: importing WeasyPrint changes how Pillow treats a cut-off file
    with pytest.raises(PictureError, match=cause):
        cleaned(io.BytesIO(content()))


SAMPLES = {kind: picture(kind, exif=notes(6)).getvalue() for kind in KINDS}


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=200)
@given(st.sampled_from(KINDS), st.integers(0, 2000), st.binary(min_size=1, max_size=4))
def test_a_damaged_file_is_cleaned_or_refused(kind, place, noise):
    content = bytearray(SAMPLES[kind])
    place %= len(content)
    content[place : place + len(noise)] = noise
    try:
        image = cleaned(io.BytesIO(content))
    except PictureError:
        return
    assert max(image.size) <= 60
