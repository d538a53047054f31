/** The URL without user or password. Throws `RangeError`, which quotes nothing, if it is no Redis URL. */
export function redisAddress(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (
    parsed === null ||
    !/^rediss?:$/.test(parsed.protocol) ||
    parsed.host === "" ||
    !/^\/?\d*$/.test(parsed.pathname)
  ) {
    throw new RangeError(
      "a Redis URL has the form redis://[user:password@]host[:port][/database], or rediss:// for TLS",
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}
