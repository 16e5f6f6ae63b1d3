import { distinctLabels } from './labels.ts';
import { type LayoutLine, gauge, labelled } from './line.ts';
import { fitting, padded, widest } from './text.ts';

export interface Usage {
  readonly share: number;
  readonly percent: string;
  readonly used: string;
  readonly total: string;
}

export interface UsageRow {
  /** The longest wording first. */
  readonly label: readonly string[];
  /** Or the wordings of why there is none. */
  readonly usage: Usage | readonly string[];
}

const SHORTEST_BAR = 2;

/** A table of how full things are. The wider the display, the more figures stand beside each bar. */
export function usageLines(width: number, rows: readonly UsageRow[]): LayoutLine[] {
  const usages = rows.flatMap(({ usage }) => ('share' in usage ? [usage] : []));
  const amount = ({ used, total }: Usage): string =>
    width >= 30 ? `${used} of ${total.padStart(4)}` : total;
  const amountWidth = width >= 20 ? widest(usages.map(amount)) + 1 : 0;
  const percentWidth = Math.max(3, widest(usages.map(({ percent }) => percent))) + 1;
  const shortestBar = width >= 30 ? 9 : SHORTEST_BAR;
  const labelRoom = Math.max(1, width - amountWidth - percentWidth - shortestBar - 1);
  const labels = distinctLabels(rows.map(({ label }) => ({ wordings: label, room: labelRoom })));
  const labelWidth = widest(labels);

  return rows.map(({ usage }, index) => {
    const label = labels[index] ?? '';
    if (!('share' in usage)) return labelled(width, label, fitting(width - labelWidth - 1, usage));
    const figures =
      (amountWidth ? amount(usage) : '').padStart(amountWidth) + usage.percent.padStart(percentWidth);
    return gauge(width, `${padded(label, labelWidth)} `, usage.share, figures);
  });
}
