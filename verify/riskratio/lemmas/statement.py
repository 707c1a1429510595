"""Where the package finds `lemma`, until it takes it from api/."""

from riskratio.fuzzing.statement import lemma as lemma
