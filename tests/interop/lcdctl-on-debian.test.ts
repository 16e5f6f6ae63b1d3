import { lcdctlSuite } from '../clients/support/lcdctl-suite.ts';

lcdctlSuite(true);
