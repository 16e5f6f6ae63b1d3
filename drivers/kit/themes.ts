/** Colours as `#rrggbb`. */
interface Theme {
  readonly foreground: string;
  readonly background: string;
}

/** The looks of common character displays, for a driver that can show colours. */
export const THEMES: Readonly<Record<'green' | 'blue' | 'amber' | 'white' | 'vfd', Theme>> = {
  green: { foreground: '#142305', background: '#b3d943' },
  blue: { foreground: '#eef4ff', background: '#1f4ff0' },
  amber: { foreground: '#2b1400', background: '#ffb030' },
  white: { foreground: '#14191f', background: '#e6eef2' },
  vfd: { foreground: '#6dffe0', background: '#061312' },
};
