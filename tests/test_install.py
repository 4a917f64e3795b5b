"""The wheel holds everything that the command needs."""

import os
import subprocess
import sys
import zipfile

from support import ROOT


def test_the_command_works_from_the_wheel_alone(tmp_path):
    words = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", str(tmp_path), str(ROOT)]
    subprocess.run(words, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "a.fz").write_text("claim centroid(tri(0, 1, 2)) == $\\frac{2}{2}$")
    script = (
        "import symfuzz.cli as c; assert 'site' in c.__file__; "
        "c.main(['report', 'a.fz', '--engine', 'typst'])"
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment).returncode == 0
    assert "1 proved" in (tmp_path / "reports/a.tex").read_text()
