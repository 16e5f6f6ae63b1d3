// What the tables of cases share.
export const TEXT = '[server]\nDriver=text\n';
export const DROP_IN = 'LCDd.conf.d/local.conf';
