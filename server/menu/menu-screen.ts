import type { Geometry } from '../render/painter.ts';
import { Screen } from '../screens/screen.ts';
import type { Widget } from '../screens/widget.ts';
import { IpEditor } from './ip-editor.ts';
import type { OpenableItem } from './item.ts';
import { ListPage } from './list.ts';
import type { MenuPage } from './page.ts';
import { SliderEditor } from './slider-editor.ts';
import { AlphaEditor, NumericEditor } from './text-editors.ts';

function pageFor(item: OpenableItem, geometry: Geometry): MenuPage {
  switch (item.type) {
    case 'menu':
      return new ListPage(item, geometry.size);
    case 'slider':
      return new SliderEditor(item, geometry);
    case 'numeric':
      return new NumericEditor(item, geometry.size);
    case 'alpha':
      return new AlphaEditor(item, geometry.size);
    case 'ip':
      return new IpEditor(item, geometry.size);
  }
}

/** The screen on which the open menu or editor shows. */
export class MenuScreen extends Screen {
  item: OpenableItem | undefined;
  private opened: MenuPage | undefined;

  constructor(private readonly geometry: () => Geometry) {
    super(geometry().size);
  }

  /** Made when first needed, so that a command that opens an item costs the same however large that is. */
  get page(): MenuPage | undefined {
    return (this.opened ??= this.item && pageFor(this.item, this.geometry()));
  }

  /** An editor starts again from the item's value. */
  open(item: OpenableItem | undefined): void {
    ({ width: this.width, height: this.height } = this.geometry().size);
    this.item = item;
    this.opened = undefined;
  }

  describe(): string {
    return 'the menu';
  }

  widgets(): Widget[] {
    const { widgets = [], cursor } = this.page?.view() ?? {};
    this.cursor = cursor ? 'on' : 'off';
    this.cursorX = cursor?.x ?? 1;
    this.cursorY = cursor?.y ?? 1;
    return widgets;
  }
}
