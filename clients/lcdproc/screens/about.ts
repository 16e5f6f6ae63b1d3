import { VERSION } from '../../../shared/version.ts';
import { centred } from '../layout/line.ts';
import { bodyRows, pages } from '../layout/page.ts';
import { wrap } from '../layout/text.ts';
import { type PageLayout, defineScreen } from './kind.ts';

const THANKS = [
  'With thanks to William Ferrell, Selene Scriven and all who made LCDproc',
  'With thanks to all who made LCDproc',
  'Thanks, LCDproc!',
];

const layout: PageLayout = (display) => {
  const name = wrap(`lcdproc-ts ${VERSION}`, display.width);
  const wordings = THANKS.map((text) => [...name, ...wrap(text, display.width)]);
  const rows = wordings.find(({ length }) => length <= bodyRows(display)) ?? name;
  return pages(
    display,
    ['About'],
    rows.map((text) => centred(display.width, text)),
  );
};

export const aboutScreen = defineScreen({
  letter: 'A',
  name: 'About',
  help: 'version and credits',
  activeByDefault: true,
  seconds: 3600,
  keys: {},
  open: () => [{ title: 'About', read: () => layout }],
});
