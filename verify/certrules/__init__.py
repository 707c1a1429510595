"""The kernel of the checker: bytes in, and out either typed records of what they prove, or a refusal.

`file.check_file` is the only way in. It returns the records of `records.py`, or raises one of `refusals.py`.
Each other file is a chapter of docs/certificate-format.md, and docs/reviewers.md gives a reading order.

All that can make a file pass is in this folder. It imports the standard library and nothing else: neither
riskratio, nor the wording in certwords/. There is no float and no `assert`.
"""
