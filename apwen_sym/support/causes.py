"""Why the system refused a file, in our words."""

import errno

NO_ROOM = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EFBIG: "the limit on the size of a file is reached",
}
_CAUSES = NO_ROOM | {
    errno.ENOENT: "there is no such file; check the path",
    errno.EISDIR: "it is a folder; give the name of a file",
    errno.ENOTDIR: "a file stands where the path needs a folder; check the path",
    errno.EEXIST: "a file stands where the path needs a folder; check the path",
    errno.EACCES: "its permissions forbid it; change them, or name another file",
    errno.EPERM: "the system forbids it; name another file",
    errno.EROFS: "its disk is read-only; name a file elsewhere",
    errno.ENAMETOOLONG: "the name is too long; give a shorter one",
    errno.ELOOP: "its links lead in a circle; name another file",
    errno.EBADF: "it is not open for that; name a file",
    errno.ENOEXEC: "it is not a program for this machine",
}


def cause_of(error: OSError) -> str:
    """The cause, and the mend if there is one. A rare cause keeps the system's description.

    >>> cause_of(IsADirectoryError(errno.EISDIR, "Is a directory"))
    'it is a folder; give the name of a file'
    """
    text = _CAUSES.get(error.errno or 0) or error.strerror or str(error)
    return text[:1].lower() + text[1:]
