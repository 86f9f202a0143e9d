"""Puts the bundled solver into the wheel and the source archive, so that neither needs the checkout."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
CARRIED = Path("sdproj", "bundle")


def find_bundle() -> Path:
    if (HERE / CARRIED).is_dir():
        return HERE / CARRIED
    node = shutil.which("node")
    if node is None:
        raise SystemExit("Building sdproj from its checkout needs Node.js 20 or later, with npm, on PATH.")
    subprocess.run([node, HERE.parent / "scripts/launch/bridge.mjs"], check=True)
    return HERE.parent / "apps/bridge/dist"


BUNDLE = find_bundle()


class BuildWithBundle(build_py):
    def run(self) -> None:
        super().run()
        shutil.copytree(BUNDLE, self.build_lib / CARRIED, dirs_exist_ok=True)


class SourceWithBundle(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        shutil.copytree(BUNDLE, base_dir / CARRIED, dirs_exist_ok=True)


setup(
    version=(BUNDLE / "VERSION").read_text(),
    cmdclass={"build_py": BuildWithBundle, "sdist": SourceWithBundle},
)
