/** The classes of screens, lowest first. */
export const PRIORITIES = ['hidden', 'background', 'info', 'foreground', 'alert', 'input'] as const;

export type Priority = (typeof PRIORITIES)[number];
