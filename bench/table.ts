export const markdownRow = (cells: readonly (string | number)[]) => `| ${cells.join(" | ")} |`;

export function markdownTable(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  return [headings, headings.map(() => "---"), ...rows].map(markdownRow).join("\n");
}
