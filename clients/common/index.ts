export { type ClientDaemon, runDaemon } from './daemon.ts';
export { ADDRESS_AND_SYSLOG_FLAGS, type ClientFlags, readClientFlags } from './flags.ts';
export { runProgram } from './program.ts';
export { ClientSettings, DAEMON_KEYS, HOST_KEY } from './settings.ts';
