import { expect, test } from 'vitest';
import { Circuit } from '../../src/circuit/circuit.js';
import { draw } from '../../src/circuit/draw.js';

test('gates share a column where their wires allow', () => {
  const circuit = new Circuit(3);
  circuit.h(0).ry(1, circuit.parameter()).cx(0, 2).givens(2, 1, Math.PI).swap(0, 1).cost(0.5);
  expect(draw(circuit).split('\n')).toEqual([
    'q0 ───H────●──────────────×─COST(0.5)─',
    '           │              │     │',
    'q1 ─RY(p0)─┼─GIVENS(3.14)─×─COST(0.5)─',
    '           │      │             │',
    'q2 ────────X──────○─────────COST(0.5)─',
  ]);
});

test('a long circuit wraps to the width and loses no gate', () => {
  const circuit = new Circuit(11);
  for (let k = 0; k < 30; k++) circuit.rx(k % 11, circuit.parameter()).cz(k % 11, (k + 1) % 11);
  const drawing = draw(circuit, 40);
  expect(Math.max(...drawing.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(40);
  expect(drawing.match(/RX\(p\d+\)/g)).toHaveLength(30);
  expect(drawing.match(/●/g)).toHaveLength(30);
});

test('an empty circuit is bare wires', () => {
  expect(draw(new Circuit(2))).toBe('q0 ─\nq1 ─');
});
