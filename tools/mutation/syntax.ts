// The parts of solc's syntax tree that the operators read.

export interface SyntaxNode {
  nodeType: string;
  /** "start:length:file", in bytes. */
  src: string;
  name?: string;
  kind?: string;
  memberName?: string;
  operator?: string;
  typeDescriptions?: { typeIdentifier?: string };
  arguments?: SyntaxNode[];
  components?: SyntaxNode[];
  statements?: SyntaxNode[];
  condition?: SyntaxNode;
  trueBody?: SyntaxNode;
  expression?: SyntaxNode;
  functionName?: SyntaxNode;
  leftExpression?: SyntaxNode;
  rightExpression?: SyntaxNode;
}

export function spanOf(node: SyntaxNode): { start: number; end: number } {
  const [start, length] = node.src.split(":").map(Number);
  return { start, end: start + length };
}

/** Every node under `root`, parents first, each with its ancestors, nearest first. */
export function* walk(root: SyntaxNode, ancestors: SyntaxNode[] = []): Generator<[SyntaxNode, SyntaxNode[]]> {
  yield [root, ancestors];
  for (const child of Object.values(root).flat()) if (child?.nodeType) yield* walk(child, [root, ...ancestors]);
}

export function withoutParentheses(node: SyntaxNode): SyntaxNode {
  return node.components?.length === 1 ? withoutParentheses(node.components[0]) : node;
}
