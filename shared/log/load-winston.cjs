// This file is CommonJS because only require() is both lazy and synchronous. With import(), a program could
// exit before its last line was written. The build puts winston into each command's own file, so loading it
// opens nothing: it still works after root is given up, or when no file descriptor is left.

/** @returns {typeof import('winston')} */
exports.loadWinston = () => require('winston');
