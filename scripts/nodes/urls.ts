/** The URLs of a list that is parted by commas. */
export function splitUrls(list: string): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}
