"""From checks, decisions and the earlier round to items. It reads no file, and judges nothing."""
