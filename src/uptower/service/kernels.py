"""Getting the kernels ready, so that few jobs wait for the compiler."""

import atexit
import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

from threadpoolctl import threadpool_limits

from uptower.core.analyses.registry import ANALYSES
from uptower.core.contract.kernel_cache import KERNEL_CACHE

logger = logging.getLogger(__name__)


class Kernels:
    def __init__(self, cache_dir: Path) -> None:
        threadpool_limits(1)  # `one_blas_thread`, for the life of the process
        self._cache_dir = KERNEL_CACHE.open(cache_dir)
        self._complete_mark = self._cache_dir / "kernels" / f"{KERNEL_CACHE.key()}.complete"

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
