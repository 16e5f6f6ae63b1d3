import { lcdexecSuite } from '../support/lcdexec-suite.ts';

lcdexecSuite(false);
