import type { Display } from '../../library/index.ts';
import { type LayoutLine, labelled, plain } from '../layout/line.ts';
import {
  type StatsPage,
  TITLE_MARGIN,
  barePages,
  lineWidgets,
  paginate,
  titleWidget,
} from '../layout/page.ts';
import { cells, cut, fitting, wrap } from '../layout/text.ts';
import { readAddresses } from '../sources/network.ts';
import { readHostName, readKernelNames, readSystemNames } from '../sources/system.ts';
import { defineScreen } from './kind.ts';

type InterfaceAddresses = ReturnType<typeof readAddresses>[number];

/** An address is never cut. One IPv6 address is shown if it fits a row, or if there is no other. */
function addressBlocks(width: number, { name, addresses }: InterfaceAddresses): LayoutLine[][] {
  const v4 = addresses.filter(({ family }) => family === 'IPv4');
  const v6 = addresses.find(
    ({ family, address }) => family === 'IPv6' && (v4.length === 0 || address.length <= width),
  );
  return [...v4, ...(v6 ? [v6] : [])].map(({ address }) =>
    cells(name) + address.length < width ? [labelled(width, name, address)] : wrap(address, width).map(plain),
  );
}

/** The name heads every page. */
function hostPages(
  display: Display,
  name: string,
  system: string[],
  interfaces: InterfaceAddresses[],
): StatsPage[] {
  const { width, height } = display;
  const addresses = interfaces.flatMap((entry) => addressBlocks(width, entry));
  if (addresses.length === 0) addresses.push([plain(cut('no address', width))]);
  const systemLine = [plain(cut(fitting(width, system), width))];
  // With one row to spare, what people came for goes first.
  const blocks = height > 2 ? [systemLine, ...addresses] : [...addresses, systemLine];
  const nameLine = plain(fitting(width, [name, name.replace(/\..*/, '')]));
  if (height < 2) return barePages(display, [nameLine, ...blocks]);
  const heading =
    width >= 8 && cells(name) <= width - TITLE_MARGIN
      ? [titleWidget(display, [name])]
      : lineWidgets(display, 1, [nameLine]);
  return paginate(height - 1, blocks).map((lines) => [...heading, ...lineWidgets(display, 2, lines)]);
}

export const hostScreen = defineScreen({
  letter: 'H',
  name: 'Host',
  help: 'name, operating system and addresses',
  seconds: 5,
  keys: {},
  open: ({ machine }) => [
    {
      title: 'Host',
      async read() {
        const distribution = await readSystemNames(machine);
        const system = distribution.length > 0 ? distribution : readKernelNames(machine);
        const [name, interfaces] = [readHostName(machine), readAddresses(machine)];
        return (display) => hostPages(display, name, system, interfaces);
      },
    },
  ],
});
