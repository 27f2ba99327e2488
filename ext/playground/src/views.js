// Draws the three views of a number.

import { hierarchy, tree as treeLayout } from 'd3-hierarchy';
import { element } from './dom.js';

/** @import { Facts, Field, Tree, View } from './types.js' */
/** @import { HierarchyPointLink, HierarchyPointNode } from 'd3-hierarchy' */
/** @typedef {(chosen: Uint8Array) => void} Choose */

const MAX_LABEL = 15;
const [CHARACTER_WIDTH, NODE_HEIGHT, LEVEL_HEIGHT, GAP] = [7.3, 22, 44, 8];

/** @type {(text: string, most?: number) => string} */
const clip = (text, most = MAX_LABEL) =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

/** @type {(node: { data: Tree }) => number} */
const widthOf = ({ data }) => Math.max(NODE_HEIGHT, CHARACTER_WIDTH * clip(data.text).length + 12);

/** @param {HierarchyPointLink<Tree>} link */
function drawEdge({ source, target }) {
  const { edge, kind } = target.data;
  const line = { x1: source.x, y1: source.y, x2: target.x, y2: target.y };
  const isRight = target.x > source.x;
  const place = {
    x: (source.x + target.x) / 2 + (isRight ? GAP : -GAP),
    y: (source.y + target.y) / 2 - 1,
    'text-anchor': isRight ? 'start' : 'end',
  };
  return element(
    'svg:g',
    { class: `edge ${edge ? 'path' : (kind ?? '')}` },
    element('svg:line', line),
    element('svg:text', place, clip(edge ?? '', 20)),
  );
}

/**
 * @param {HierarchyPointNode<Tree>} node
 * @param {Choose} choose
 */
function drawNode(node, choose) {
  const { text, bytes, kind } = node.data;
  const width = widthOf(node);
  const box = {
    x: -width / 2,
    y: -NODE_HEIGHT / 2,
    width,
    height: NODE_HEIGHT,
    rx: NODE_HEIGHT / 2,
  };
  const attributes = {
    class: `node ${kind ?? (text === '0' ? 'aside' : '')}`,
    transform: `translate(${node.x} ${node.y})`,
    role: 'button',
    tabindex: text === '0' ? -1 : 0,
    click: () => choose(bytes),
    keydown(/** @type {KeyboardEvent} */ event) {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      choose(bytes);
    },
  };
  const label = element('svg:text', {}, clip(text));
  return element(
    'svg:g',
    attributes,
    element('svg:title', {}, text),
    element('svg:rect', box),
    label,
  );
}

/**
 * @param {Tree} tree
 * @param {Choose} choose
 */
function drawTree(tree, choose) {
  const root = /** @type {import('d3-hierarchy').TreeLayout<Tree>} */ (treeLayout())
    .nodeSize([1, LEVEL_HEIGHT])
    .separation((a, b) => (widthOf(a) + widthOf(b)) / 2 + 2 * GAP)(hierarchy(tree));
  const nodes = root.descendants();
  /** @type {(node: HierarchyPointNode<Tree>) => number} with room for the label of its edge */
  const reach = (node) =>
    Math.max(widthOf(node) / 2, 6 * clip(node.data.edge ?? '', 20).length) + 4;
  const left = Math.min(...nodes.map((node) => node.x - reach(node)));
  const width = Math.max(...nodes.map((node) => node.x + reach(node))) - left;
  const height = root.height * LEVEL_HEIGHT + NODE_HEIGHT + 8;
  return element(
    'svg:svg',
    { width, height, viewBox: `${left} ${-NODE_HEIGHT / 2 - 4} ${width} ${height}` },
    ...root.links().map(drawEdge),
    ...nodes.map((node) => drawNode(node, choose)),
  );
}

/** @param {Field[]} fields */
function drawFields(fields) {
  const rows = fields.flatMap(({ digits, meaning }) => [
    element('dt', {}, digits),
    element('dd', {}, meaning),
  ]);
  return element('dl', {}, ...rows);
}

/**
 * @param {Facts} facts
 * @param {Choose} choose
 */
export function drawNumber(facts, choose) {
  /** @type {(id: string, title: string, view: View) => Element} */
  const draw = (id, title, { note, tree, fields }) =>
    element(
      'div',
      { id, class: 'view' },
      element('h3', {}, title),
      element('p', { class: 'note' }, note),
      tree ? element('div', { class: 'wide' }, drawTree(tree, choose)) : '',
      fields ? drawFields(fields) : '',
    );
  return [
    element('h2', { tabindex: -1 }, facts.text),
    draw('bytes', 'Its stored bytes', facts.stored),
    draw('path', 'Its path in the Calkin-Wilf tree', facts.path),
    draw('tree', 'Its tree in the paper', facts.paper),
  ];
}
