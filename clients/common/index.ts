export { type ClientDaemon, runDaemon } from './daemon.ts';
export { daemonCommandLine, daemonFlagValues, valueFlag } from './flags.ts';
export { runProgram } from './program.ts';
export { ClientSettings, DAEMON_KEYS, HOST_KEY } from './settings.ts';
