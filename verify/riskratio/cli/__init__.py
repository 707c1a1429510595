"""The command line: arguments and printing only. All the work is a call of `api/`.

`main.py` lists the commands, loads the one that is asked for, and turns errors into exit codes. Each command
has a file of its own name, and `fuzz_report.py` prints for `fuzz.py`. They share these:

    options, table_options       exit codes and flags, and those that say how a table is read
    job                          the steps of every command on a dataset, from its file to its certificate
    display, progress, streams   printing, the status line, and output whose reader has gone
"""
