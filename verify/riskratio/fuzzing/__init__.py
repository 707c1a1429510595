"""The fuzzer: it looks for an example on which a statement fails. The statements are in `lemmas/`.

    statement, checks          what is fuzzed: a property, and the words that it speaks in
    lemma_files                a user's file of properties
    campaign                   many statements on many cores, each handed to `runner`
    runner                     one statement: its explicit examples, draws, the known extremes, and the climb
    trials, tallies            the statement on one example, and the counts of a run
    examples                   an example in a form that can be changed and replayed
    climb                      pushes examples towards the bound; its header explains the method, whose
                               parts are `ascent`, `coordinates` and `nelder_mead`
    shrinking, counterexamples a failure is made small, saved and certified
    adapter                    all that reaches into Hypothesis's internals

Effort is counted in examples and steps, and never timed, so a seed fixes a run.
"""
