"""Whether a folder is on this computer's own disks."""

import re
import subprocess
import sys
from functools import cache
from pathlib import Path, PurePath, PurePosixPath

_NETWORK = re.compile(r"nfs\d?|cifs|smb.*|afs|9p|ceph|lustre|gpfs|vboxsf|virtiofs|fuse(\..*)?")


@cache
def is_local(folder: Path) -> bool:
    """False for a network folder, and where the system does not say."""
    try:
        folder = folder.resolve()  # on Windows, this gives a mapped drive its network name
        if sys.platform == "win32":
            return not folder.drive.startswith("\\\\")
        if sys.platform == "linux":
            mounts = linux_mounts(Path("/proc/self/mounts").read_text(errors="surrogateescape"))
        else:
            mounts = bsd_mounts(subprocess.check_output(["/sbin/mount"], text=True, timeout=5))
    except (OSError, ValueError, subprocess.SubprocessError):
        return False
    return next((mounts[path] for path in (folder, *folder.parents) if path in mounts), False)


def linux_mounts(table: str) -> dict[PurePath, bool]:
    r"""Whether each mount point is local.

    >>> linux_mounts("/dev/sda1 / ext4 rw 0 0\nfiles:/a /team\\040drive nfs4 rw 0 0")
    {PurePosixPath('/'): True, PurePosixPath('/team drive'): False}
    """
    mounts: dict[PurePath, bool] = {}
    for line in table.splitlines():
        _, point, kind, *_ = line.split(" ")
        point = re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), point)
        mounts[PurePosixPath(point)] = not _NETWORK.fullmatch(kind)
    return mounts


def bsd_mounts(table: str) -> dict[PurePath, bool]:
    r"""The same from what `mount` prints on macOS.

    >>> bsd_mounts("/dev/disk3 on / (apfs, local)\n//files/a on /Volumes/a (smbfs, nodev)")
    {PurePosixPath('/'): True, PurePosixPath('/Volumes/a'): False}
    """
    lines = re.findall(r" on (/.*) \((.*)\)$", table, re.MULTILINE)
    return {PurePosixPath(point): "local" in options.split(", ") for point, options in lines}
