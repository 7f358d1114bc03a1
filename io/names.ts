// The names of a file's columns, as a table can have them.

/** Other programs write names such as `__index_level_0__`, and ours cannot begin like that. */
export const allowedName = (name: string): string => name.replace(/^__+/, "_");

/**
 * Blank names become `column1`, `column2`, … by position, unless there is only one. Repeats of `a`
 * become `a_1`, `a_2`, …. A name that the file has is never given to another column.
 */
export function distinctNames(
  namesInFile: readonly string[],
  onRepeat: (name: string, renamed: string) => void,
): string[] {
  const names = namesInFile.map(allowedName);
  const numbersBlanks = names.indexOf("") !== names.lastIndexOf("");
  const taken = new Set(names);
  const lastSuffixes = new Map<string, number>();

  const unused = (stem: string): string => {
    let suffix = lastSuffixes.get(stem) ?? 0;
    let name = stem;
    while (taken.has(name)) name = `${stem}_${++suffix}`;
    lastSuffixes.set(stem, suffix);
    taken.add(name);
    return name;
  };

  const seen = new Set<string>();
  return names.map((name, i) => {
    if (name === "" && numbersBlanks) return unused(`column${i + 1}`);
    if (!seen.has(name)) {
      seen.add(name);
      return name;
    }
    const renamed = unused(name);
    onRepeat(name, renamed);
    return renamed;
  });
}
