"""`python -m devtools.bundling` writes the application and its download to dist/. `--folder-only` skips the second."""

import sys

from devtools.bundling.building import THIS_SYSTEM, build_folder, pack_download

if sys.argv[1:] not in ([], ["--folder-only"]):
    sys.exit(__doc__)
build_folder()
if not sys.argv[1:]:
    pack_download(THIS_SYSTEM)
