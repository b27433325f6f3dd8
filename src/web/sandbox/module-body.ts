import { parse, type ModuleDeclaration, type Statement } from 'acorn';
import { InputError } from '../../core/errors.js';

/** A top-level statement without its `export`, on as many lines as it had. */
function rewritten(node: Statement | ModuleDeclaration, code: string): string {
  const breaksBefore = (end: number): string => code.slice(node.start, end).replace(/[^\n]/g, '');
  if ('source' in node && node.source)
    throw new InputError({
      line: node.loc!.start.line,
      cause: 'code in the page cannot import',
      fix: 'Put all of it here',
    });
  if (node.type !== 'ExportDefaultDeclaration' && node.type !== 'ExportNamedDeclaration')
    return code.slice(node.start, node.end);
  const { declaration } = node;
  const assign = (value: string | undefined): string => (value ? `exports.default = ${value};` : '');
  if (!declaration) {
    const { specifiers = [] } = node as Extract<ModuleDeclaration, { type: 'ExportNamedDeclaration' }>;
    const local = specifiers.find(({ exported }) => 'name' in exported && exported.name === 'default')?.local;
    return assign(local && code.slice(local.start, local.end)) + breaksBefore(node.end);
  }
  const text = breaksBefore(declaration.start) + code.slice(declaration.start, declaration.end);
  if (node.type === 'ExportNamedDeclaration') return text;
  return declaration.type === 'FunctionDeclaration' && declaration.id
    ? `${text};${assign(declaration.id.name)}`
    : assign(text);
}

/**
 * A module as the body of a function that sets `exports.default`, with every statement on its own line still. It is
 * parsed here because a browser does not say on which line of such a body a fault of syntax lies.
 */
export function moduleBody(code: string): string {
  const { body } = parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  return `'use strict';${body.map((node, k) => code.slice(body[k - 1]?.end ?? 0, node.start) + rewritten(node, code)).join('')}`;
}
