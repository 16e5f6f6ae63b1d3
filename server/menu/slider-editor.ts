import { clamp } from '../../shared/numbers.ts';
import type { Geometry } from '../render/painter.ts';
import { toText } from '../screens/text.ts';
import { stringWidget } from '../screens/widget.ts';
import type { Item } from './item.ts';
import type { KeyPress, MenuKeys } from './keys.ts';
import type { Move, MenuPage, PageView } from './page.ts';

export class SliderEditor implements MenuPage {
  constructor(
    private readonly item: Item<'slider'>,
    private readonly geometry: Geometry,
  ) {}

  press({ role }: KeyPress, keys: MenuKeys): Move | undefined {
    const { item } = this;
    if (role === 'menu' || role === 'enter') return { to: role === 'menu' ? 'prev' : 'next', item };
    if (role === undefined) return undefined;
    const raises = role === 'up' || role === 'right';
    const canGoBack = raises ? keys.has('down') || keys.has('left') : keys.has('up') || keys.has('right');
    const [end, otherEnd] = raises ? [item.max, item.min] : [item.min, item.max];
    const stepped = clamp(item.value + (raises ? item.step : -item.step), item.min, item.max);
    item.value = item.value === end && !canGoBack ? otherEnd : stepped;
    item.owner.notify(raises ? 'plus' : 'minus', item, String(item.value));
    return undefined;
  }

  view(): PageView {
    const { text, value, min, max, minText, maxText } = this.item;
    const { width, height } = this.geometry.size;
    const y = Math.floor(height / 2) + 1;
    const [minCells, maxCells] = [toText(minText).length, toText(maxText).length];
    const roomy = height > 2;
    const [x, len] = roomy ? [2, width - 2] : [1 + minCells, width - minCells - maxCells];
    const pixels = max > min ? Math.floor((len * this.geometry.cell.width * (value - min)) / (max - min)) : 0;
    const textRow = roomy ? y + 1 : y;
    return {
      widgets: [
        ...(height > 1 ? [stringWidget(1, 1, text)] : []),
        stringWidget(1, textRow, minText),
        stringWidget(width - maxCells + 1, textRow, maxText),
        { shape: { type: 'hbar', x, y, pixels } },
      ],
    };
  }
}
