import { lcdctlSuite } from '../support/lcdctl-suite.ts';

lcdctlSuite(false);
