"""Writing, signing and auditing certificates.

`verification.py` leads from instance files to certificates that the checker has seen. `document.py`,
`drafts.py` and `layout.py` make their bytes, and `preflight.py` and `missing_signs.py` meet the checker's
limits and pivots. `store.py` writes a folder, `audit.py` judges one, and `countersign.py` adds a signature.
They share `folder.py` and `manifest.py`. The other files are OpenSSH's keys, signatures and signers.
"""
