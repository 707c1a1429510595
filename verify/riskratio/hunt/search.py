"""Where the package finds `search`, until it takes it from api/."""

from riskratio.api.searching import search as search
