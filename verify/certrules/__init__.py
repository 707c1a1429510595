"""The rules of docs/certificate-format.md, a file for each chapter. docs/reviewers.md gives a reading order.

The standard library is all that is used. There is no float and no `assert`, and no code of riskratio.
"""
