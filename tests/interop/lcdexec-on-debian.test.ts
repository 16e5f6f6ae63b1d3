import { lcdexecSuite } from '../clients/support/lcdexec-suite.ts';

lcdexecSuite(true);
