// The changes that can be made at a node of the syntax tree.
import { type SyntaxNode, withoutParentheses } from "./syntax";

export const KINDS = ["check", "comparison", "rounding"] as const;
export type Kind = (typeof KINDS)[number];

export interface Change {
  kind: Kind;
  node: SyntaxNode;
  replacement: string;
}

type TextOf = (node: SyntaxNode) => string;
type Operator = (node: SyntaxNode, text: TextOf) => Change[];

/** An inequality is both moved by one and turned around. */
const FLIPS: Record<string, string[]> = {
  "<": ["<=", ">"],
  "<=": ["<", ">="],
  ">": [">=", "<"],
  ">=": [">", "<="],
  "==": ["!="],
  "!=": ["=="],
};

/** `if (a || b) revert` loses `a`, or `b`. */
const dropCondition: Operator = ({ nodeType, condition, trueBody }) => {
  if (nodeType !== "IfStatement" || !condition || !trueBody) return [];
  if ((trueBody.statements?.[0] ?? trueBody).nodeType !== "RevertStatement") return [];
  return alternatives(condition).map((node) => ({ kind: "check", node, replacement: "false" }));
};

const dropModifier: Operator = (node) =>
  node.kind === "modifierInvocation" ? [{ kind: "check", node, replacement: "" }] : [];

/** A statement that only calls a view is there to revert. */
const dropCheckingCall: Operator = ({ nodeType, expression: call }, text) => {
  if (nodeType !== "ExpressionStatement" || call?.nodeType !== "FunctionCall") return [];
  const isView = /^t_function_[a-z]+_(view|pure)/.test(call.expression?.typeDescriptions?.typeIdentifier ?? "");
  return isView ? [{ kind: "check", node: call, replacement: `if (false) ${text(call)}` }] : [];
};

const flipComparison: Operator = (node, text) => {
  const { leftExpression: left, rightExpression: right, operator = "" } = node;
  if (!left || !right) return [];
  return (FLIPS[operator] ?? []).map((flipped) => ({
    kind: "comparison",
    node,
    replacement: `${text(left)} ${flipped} ${text(right)}`,
  }));
};

const flipAssemblyComparison: Operator = ({ functionName: node }) =>
  node?.name === "lt" || node?.name === "gt"
    ? [{ kind: "comparison", node, replacement: node.name === "lt" ? "gt" : "lt" }]
    : [];

/** `a / b` rounds up, and `(a + (b - 1)) / b` rounds down. */
const flipDivision: Operator = (node, text) => {
  const { leftExpression: left, rightExpression: right, operator } = node;
  if (operator !== "/" || !left || !right) return [];

  const { leftExpression: dividend, rightExpression: padding, operator: inner } = withoutParentheses(left);
  const roundsUp = inner === "+" && padding && text(withoutParentheses(padding)) === `${text(right)} - 1`;
  const flipped = roundsUp && dividend ? text(dividend) : `${text(left)} + ${text(right)} - 1`;
  return [{ kind: "rounding", node, replacement: `(${flipped}) / ${text(right)}` }];
};

/** A call that names its rounding takes the other. One without such a twin does not compile. */
const flipRoundingCall: Operator = (node, text) => {
  if (node.nodeType !== "FunctionCall" || !node.expression) return [];
  const callee = text(node.expression);
  const args = (node.arguments ?? []).map(text);
  const to = (replacement: string): Change[] => [{ kind: "rounding", node, replacement }];

  if (callee.endsWith("Down")) return to(`${callee.replace(/Down$/, "Up")}(${args.join(", ")})`);
  if (callee.endsWith("Up")) return to(`${callee.replace(/Up$/, "Down")}(${args.join(", ")})`);
  if (callee === "Math.ceilDiv") return to(`((${args[0]}) / (${args[1]}))`);
  if (callee !== "Math.mulDiv") return [];
  const rounding = args[3]?.endsWith("Ceil") ? "Floor" : "Ceil";
  return to(`${callee}(${args.slice(0, 3).join(", ")}, Math.Rounding.${rounding})`);
};

const OPERATORS = [
  dropCondition,
  dropModifier,
  dropCheckingCall,
  flipComparison,
  flipAssemblyComparison,
  flipDivision,
  flipRoundingCall,
];

export function changesAt(node: SyntaxNode, text: TextOf): Change[] {
  return OPERATORS.flatMap((operator) => operator(node, text));
}

function alternatives(condition: SyntaxNode): SyntaxNode[] {
  const { leftExpression: left, rightExpression: right, operator } = condition;
  return operator === "||" && left && right ? [...alternatives(left), ...alternatives(right)] : [condition];
}
