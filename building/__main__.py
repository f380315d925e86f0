"""`python -m building` brings the checkout's compiled kernels up to date."""

import sys

from building.modules import BuildError
from building.update import update

if __name__ == "__main__":
    try:
        update()
    except BuildError as error:
        sys.exit(str(error))
