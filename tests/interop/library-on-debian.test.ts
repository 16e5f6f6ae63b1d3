import { librarySuite } from '../clients/support/library-suite.ts';

librarySuite(true);
