// What the driver and its page both know.

/** All that the page shows. The driver sends one as JSON for each change. */
export interface PageState {
  readonly title: string;
  readonly theme: string;
  readonly readOnly: boolean;
  /** Each row's cells, each as 8 rows of 5 bits. */
  readonly pixels: readonly (readonly (readonly number[])[])[];
  /** Each row in words, for screen readers. */
  readonly text: readonly string[];
  readonly backlight: boolean;
  readonly cursor: {
    readonly x: number;
    readonly y: number;
    readonly type: 'off' | 'on' | 'under' | 'block';
  };
}

/** The name of a button, or one visible character. */
export const KEY = /^(?:Up|Down|Left|Right|Enter|Escape|[^\p{C}\p{Z}])$/u;
