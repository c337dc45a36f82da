/** A system as a tree of text, and as a Mermaid flowchart. */
import type { ComponentDescription, SystemDescription } from './system.ts';

function bySubarchitecture({ components }: SystemDescription): Map<string | null, ComponentDescription[]> {
  const groups = new Map<string | null, ComponentDescription[]>();
  for (const component of components) {
    const group = groups.get(component.subarchitecture) ?? [];
    groups.set(component.subarchitecture, group);
    group.push(component);
  }
  return groups;
}

const show = (text: string): string => (/^[^\s"#\p{Cc}]+$/u.test(text) ? text : JSON.stringify(text));

function describe({ role, id, language, class: className, host, args }: ComponentDescription): string {
  const words = Object.entries(args).flatMap(([key, value]) => (value === 'true' ? [key] : [key, value]));
  const origin = `(${language} ${show(className)} on ${show(host)})`;
  return [role, show(id), origin, ...words.map(show)].join(' ');
}

export function drawTree(system: SystemDescription): string {
  const lines = Array.from(bySubarchitecture(system), ([name, members]) => {
    if (name === null) return members.map(describe);
    const branches = members.map(
      (member, index) => `${index === members.length - 1 ? '└─' : '├─'} ${describe(member)}`,
    );
    return [`SUBARCHITECTURE ${show(name)}`, ...branches];
  });
  return lines
    .flat()
    .map((line) => `${line}\n`)
    .join('');
}

/** Mermaid reads markup in labels, so all but the plainest characters become entities. */
const label = (text: string): string =>
  text.replace(/[^\p{L}\p{N} _.,+@-]/gu, (char) => `#${char.codePointAt(0) ?? 0};`);

export function drawMermaid(system: SystemDescription): string {
  const nodes = new Map(system.components.map((component, index) => [component, `c${index}`]));
  const node = (component: ComponentDescription): string => nodes.get(component) ?? '';
  const declare = (component: ComponentDescription): string => {
    const { id, role, language, class: className, host } = component;
    const text = `"${[id, `${language} ${className}`, `on ${host}`].map(label).join('<br/>')}"`;
    return node(component) + (role === 'WM' ? `[(${text})]` : role === 'TM' ? `{{${text}}}` : `[${text}]`);
  };
  const lines = Array.from(bySubarchitecture(system), ([name, members], index) => {
    if (name === null) return members.map(declare);
    const [memory, manager] = members.map(node);
    const edges = members.flatMap((member) => {
      if (member.role === 'UM') return [`${node(member)} --> ${memory}`];
      return member.role === 'MG' ? [`${node(member)} <--> ${memory}`, `${node(member)} -.-> ${manager}`] : [];
    });
    return [
      `subgraph s${index}["${label(name)}"]`,
      ...[...members.map(declare), ...edges].map((line) => `  ${line}`),
      'end',
    ];
  });
  return `${['flowchart LR', ...lines.flat()].join('\n  ')}\n`;
}
