import { aboutScreen } from './about.ts';
import { batteryScreen } from './battery.ts';
import { bigClockScreen, miniClockScreen } from './clocks.ts';
import { cpuScreen, smpScreen } from './cpu.ts';
import { diskScreen } from './disk.ts';
import { cpuGraphScreen, loadScreen } from './graphs.ts';
import { hostScreen } from './host.ts';
import { ifaceScreen } from './iface.ts';
import type { ScreenKind } from './kind.ts';
import { memoryScreen, procSizeScreen } from './memory.ts';
import { raidScreen } from './raid.ts';
import { tempScreen } from './temp.ts';
import { oldTimeScreen, timeDateScreen, uptimeScreen } from './time.ts';

/** In the order of the rotation and of the menu, which for the first fifteen is LCDproc's. */
export const SCREENS: readonly ScreenKind[] = [
  cpuScreen,
  ifaceScreen,
  memoryScreen,
  loadScreen,
  timeDateScreen,
  aboutScreen,
  smpScreen,
  oldTimeScreen,
  bigClockScreen,
  uptimeScreen,
  batteryScreen,
  cpuGraphScreen,
  procSizeScreen,
  diskScreen,
  miniClockScreen,
  hostScreen,
  tempScreen,
  raidScreen,
];
