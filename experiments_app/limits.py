"""How much may be sent. The readers, the forms, the pages and the check on each request all take it from here."""

from dataclasses import dataclass

KB, MB = 2**10, 2**20


@dataclass(frozen=True)
class Limit:
    what: str
    most_bytes: int
    advice: str

    @property
    def size(self) -> str:
        return f"{self.most_bytes / MB:g} MB" if self.most_bytes >= MB else f"{self.most_bytes / KB:g} kB"

    @property
    def refusal(self) -> str:
        return f"This file is larger than {self.size}, the most for {self.what}. {self.advice}"

    @property
    def attributes(self) -> dict[str, str]:
        """For a file input, so that static/js/file-limits.js can refuse a file as it is chosen."""
        return {"data-most-bytes": str(self.most_bytes), "data-too-large": self.refusal}


_SMALLER_PICTURE = "Send a smaller copy of the picture."
_ONE_BATCH = "Keep only this batch’s rows, and save it again."

FORM = Limit("a form", 5 * MB // 2, "Shorten what was typed. A long table can be uploaded as a file.")
SHEET = Limit("a sheet of readings", 50 * MB, "Keep only the readings that are needed, and save it again.")
ROSTER = Limit("a class list", 5 * MB, _ONE_BATCH)
END_MARKS = Limit("a table of marks", 5 * MB, _ONE_BATCH)
PICTURE = Limit("a picture", 25 * MB, _SMALLER_PICTURE)
ATTACHMENT = Limit("an attachment", 5 * MB, "Attach a smaller copy.")  # as it is kept; a picture is shrunk first
COURSE_FILE = Limit("a course file", 32 * MB, "Choose one that Heatlab exported.")
# A book with every photo that it can hold is large.
PDF_TO_VERIFY = Limit("a PDF to verify", 200 * MB, "Choose the file as it was downloaded.")
SEAL_KEY = Limit("a key file", 100 * KB, "Choose the .p12 or .pfx file.")

ALL = (FORM, SHEET, ROSTER, END_MARKS, PICTURE, ATTACHMENT, COURSE_FILE, PDF_TO_VERIFY, SEAL_KEY)
