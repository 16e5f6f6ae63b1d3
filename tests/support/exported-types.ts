import { join } from 'node:path';
import ts from 'typescript';

const ENTRIES = { client: 'clients/library', driver: 'drivers/kit', testing: 'drivers/testing' };
const WHOLE = ts.TypeFormatFlags.NoTruncation;

/** A line for each export of the package's three imports, and for each of its public members. */
export function exportedTypes(root: string) {
  const files = Object.entries(ENTRIES).map(
    ([name, folder]) => [name, join(root, folder, 'index.ts')] as const,
  );
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(
    files.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const textOf = (type: ts.Type, flags = WHOLE) => checker.typeToString(type, undefined, flags);
  const isPublic = ({ declarations: [declaration] = [] }: ts.Symbol) =>
    declaration !== undefined &&
    !declaration.getSourceFile().isDeclarationFile &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  function describe(name: string, symbol: ts.Symbol) {
    if (symbol.flags & ts.SymbolFlags.TypeAlias) {
      return [
        `${name} = ${textOf(checker.getDeclaredTypeOfSymbol(symbol), WHOLE | ts.TypeFormatFlags.InTypeAlias)}`,
      ];
    }
    if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) {
      return [`${name}: ${textOf(checker.getTypeOfSymbol(symbol))}`];
    }
    const constructors =
      symbol.flags & ts.SymbolFlags.Class ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
    const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isPublic);
    return [
      name,
      ...constructors.map(
        (signature) => `${name} new ${checker.signatureToString(signature, undefined, WHOLE)}`,
      ),
      ...members.map((member) => {
        const mark = member.flags & ts.SymbolFlags.Optional ? '?' : '';
        return `${name}.${member.name}${mark}: ${textOf(checker.getTypeOfSymbol(member))}`;
      }),
    ];
  }

  return files
    .flatMap(([entry, file]) =>
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
        .flatMap((symbol) => {
          const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
          return describe(`${entry} ${symbol.name}`, target);
        }),
    )
    .sort();
}
