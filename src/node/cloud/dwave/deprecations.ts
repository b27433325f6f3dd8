const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const ITEM = new RegExp(`(?:${STRING}|[^,"])+`, 'g');
const PARAMETER = new RegExp(String.raw`;\s*([a-z]+)=(${STRING}|[^;]*)`, 'g');

/**
 * The notices in Leap's X-Deprecation header, in words. The header is an RFC 9651 list, with items such as
 * `id;message="…";sunset=@1767225600;link="…"`. An item without a message is given as it stands.
 */
export function deprecationNotices(header: string): string[] {
  return (header.match(ITEM) ?? []).map((item) => {
    const { message, sunset, link } = Object.fromEntries(
      [...item.matchAll(PARAMETER)].map(([, key, value]) => [key, value.replace(/^"|"$/g, '').replace(/\\(.)/g, '$1')]),
    ) as Record<string, string | undefined>;
    if (!message) return item.trim();
    const end = new Date(1000 * Number(sunset?.slice(1)));
    return [
      message.replace(/\.?$/, '.'),
      ...(Number.isNaN(end.getTime()) ? [] : [`Support ends on ${end.toISOString().slice(0, 10)}.`]),
      ...(link ? [`See ${link}`] : []),
    ].join(' ');
  });
}
