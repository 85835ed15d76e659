"""Getting the kernels ready, so that few jobs wait for the compiler."""

import atexit
import logging
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from threadpoolctl import threadpool_limits

from uptower.core.analyses.registry import ANALYSES
from uptower.core.numerics.kernel import cache_kernels_in

logger = logging.getLogger(__name__)


class Kernels:
    def __init__(self, cache_dir: Path) -> None:
        # A job's threads are its own to count, and BLAS rounds differently on each number of them.
        threadpool_limits(1)
        try:
            folder = cache_kernels_in(cache_dir / "kernels")
        except OSError as error:
            logger.warning(
                "Kernels will be compiled at every start; set UPTOWER_CACHE_DIR: %s", error
            )
            cache_dir = Path(tempfile.mkdtemp(prefix="uptower-"))
            atexit.register(shutil.rmtree, cache_dir, ignore_errors=True)
            folder = cache_kernels_in(cache_dir / "kernels")
        self._cache_dir = cache_dir
        self._complete_mark = folder / "complete"

    @property
    def are_cached(self) -> bool:
        return self._complete_mark.exists()

    def warm(self) -> None:
        """Load every kernel from the cache, compiling those that are not in it."""
        for analysis in ANALYSES.values():
            analysis.warm()
        self._complete_mark.touch()

    def warm_in_background(self) -> None:
        def warm() -> None:
            if self.are_cached or self.fill_cache().wait() == 0:
                self.warm()
                logger.info("Kernels are warm")

        threading.Thread(target=warm, name="warmer", daemon=True).start()

    def fill_cache(self) -> "subprocess.Popen[bytes]":
        """Compile in another process: here it would hold the GIL, and numba's lock, for long."""
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "uptower", "warm"],
            env=os.environ | {"UPTOWER_CACHE_DIR": str(self._cache_dir)},
            stdout=subprocess.DEVNULL,
        )
        atexit.register(process.terminate)
        return process
