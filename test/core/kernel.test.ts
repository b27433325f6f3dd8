import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { Kernel, RecordLayout } from '../../src/core/kernel.js';

const ROOT = new URL('../../', import.meta.url);
const textOf = (file) => readFileSync(new URL(file, ROOT), 'utf8');

function nodesOf(file) {
  const nodes = [];
  const visit = (node) => void (nodes.push(node), ts.forEachChild(node, visit));
  visit(ts.createSourceFile(file, textOf(file), ts.ScriptTarget.Latest, true));
  return nodes;
}

/** Every `new RecordLayout(file, name, fields)` in src/. */
const declared = readdirSync(new URL('src', ROOT), { recursive: true })
  .map((name) => `src/${name}`)
  .filter((file) => file.endsWith('.ts') && textOf(file).includes('new RecordLayout'))
  .flatMap(nodesOf)
  .filter((node) => ts.isNewExpression(node) && node.expression.getText() === 'RecordLayout')
  .map(({ arguments: [file, name, fields] }) => ({
    file: `assembly/${file.text}`,
    name: name.text,
    fields: fields.properties.map((field) => [field.name.getText(), field.initializer.text]),
  }));

/** The fields of a kernel's class, in order. */
function fieldsOf(file, name) {
  const nodes = nodesOf(file);
  const enums = nodes.filter(ts.isEnumDeclaration).map((node) => node.name.text);
  return nodes
    .find((node) => ts.isClassDeclaration(node) && node.name.text === name)
    .members.filter(ts.isPropertyDeclaration)
    .map((field) => [field.name.getText(), enums.includes(field.type.getText()) ? 'i32' : field.type.getText()]);
}

test('the declared layouts are found', () => {
  expect(declared.map(({ name }) => name)).toEqual(expect.arrayContaining(['Term', 'Period', 'Core', 'Problem']));
});

test.each(declared)('the layout of $name is that of its class in $file', ({ file, name, fields }) => {
  expect(fields).toEqual(fieldsOf(file, name));
});

test('a double lies on a multiple of eight bytes, and an array is stored by its address', () => {
  const layout = new RecordLayout('', '', { count: 'i32', weight: 'f64', values: 'usize' });
  const kernel = new Kernel('dense');
  const pointer = kernel.putRecords(layout, [
    { weight: 0.5, count: -3, values: 0 },
    { values: Float64Array.of(1, 2), count: 7, weight: -1.25 },
  ]);
  layout.write(kernel.view(pointer), 0, { count: 4 });
  const memory = kernel.view(pointer);
  expect(layout.bytes).toBe(20);
  expect([memory.getInt32(0, true), memory.getFloat64(8, true), memory.getInt32(20, true)]).toEqual([4, 0.5, 7]);
  const { values, ...second } = layout.read(memory, 1);
  expect(second).toEqual({ count: 7, weight: -1.25 });
  expect([...kernel.doubles(values, 2)]).toEqual([1, 2]);
});
