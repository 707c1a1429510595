"""The public functions. A caller's numbers become ours here, and ours become Python's.

    arguments, values, text   a caller's arguments checked, and our numbers as a caller gets and reads them
    data                      `Dataset`, and the readers that give one
    results, saving           what results share, and whether their certificates can be written
    inspection                `inspect` and `gamma`
    optima                    `optimum`, whose result is in `optimum_results`
    selections                `select` and `evaluate`, with `selection_notices` and `taking`
    fuzzing, lemmas           `fuzz`, whose result is in `fuzz_results`, and `lemma`
    searching                 `search`
    checking, auditing        `verify` and `audit`
    proving, statements       `prove` and `theorems`
    paper_coverage, reporting the work of the commands `coverage` and `report`

A command calls the same functions as the library, so the two cannot differ.
"""
