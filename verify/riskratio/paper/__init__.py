"""The paper's statements with their evidence, the numbers in its source, and the build of the proofs."""
