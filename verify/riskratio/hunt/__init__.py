"""The hunt for datasets whose optimum exceeds 1 + Gamma. Floats guide it, and never decide.

cell                     whether a cell (d, n) and a configuration are worth a search
configurations, matroid  a configuration of gradient rays, and its circuits
landscape, evolution     its optimum in floats, maximised over masses and flows
tasks, pools, survey     seeded units of that work, where they run, and the loop that feeds them
records, journal         what a task hands back, kept on disk so that a search resumes
rounding, findings       from the best peak to an exact dataset and its certificate
"""
