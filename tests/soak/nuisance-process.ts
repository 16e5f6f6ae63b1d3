// Runs the nuisances that its parent names, away from the good client's event loop.
import { NUISANCES, type Nuisance, type Target } from './nuisances.ts';

process.on('disconnect', () => process.exit());
process.once('message', ({ names, target }: { names: Nuisance[]; target: Target }) => {
  for (const name of names) void NUISANCES[name](target);
  process.send!('started');
});
