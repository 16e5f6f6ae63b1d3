import { librarySuite } from '../support/library-suite.ts';

librarySuite(false);
