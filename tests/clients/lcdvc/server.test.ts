import { lcdvcSuite } from '../support/lcdvc-suite.ts';

lcdvcSuite(false);
