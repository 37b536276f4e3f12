import { Markup } from './markup.js';

export const FONT = "system-ui,-apple-system,'Segoe UI',Roboto,'Helvetica Neue',Arial,sans-serif";

export const LIGHT = {
  paper: '#ffffff',
  ink: '#1c2330',
  muted: '#5b6575',
  rule: '#e3e7ed',
  series: ['#1666c5', '#c8500a', '#0b8468', '#a23fa8', '#8a6d00', '#c62f55', '#0c7f9c', '#5f58d6'],
};

const DARK: typeof LIGHT = {
  paper: '#12161d',
  ink: '#e6eaf0',
  muted: '#9ba6b6',
  rule: '#2a313c',
  series: ['#62a9ff', '#ffa057', '#45d0a6', '#de8de6', '#e2c64b', '#ff7f9c', '#55cbe8', '#a9a3ff'],
};

/** The class that gives trace `index` its colour, as `currentColor`. */
export function colourOf(index: number): string {
  return `qp-${index % LIGHT.series.length}`;
}

/** A style sheet that follows the reader's choice of light or dark. It has no variables: SVG editors lack them. */
export function styleSheet(layout: string, colours: (theme: typeof LIGHT) => string): Markup {
  return new Markup(
    `<style>${layout}${colours(LIGHT)}\n@media screen and (prefers-color-scheme:dark){${colours(DARK)}}</style>`,
  );
}

/** One for each of the solver's own figures. More lines than these cannot be told apart. */
export const LOG_DASHES = ['.1 4', '3 4', '12 4', '5 4 .1 4', '.1 4 .1 9', '8 9'];

export const PLOT_STYLE = styleSheet(
  `
.qp-plot{font:13px ${FONT};stroke-linejoin:round;stroke-linecap:round}
.qp-plot text{fill:currentColor}
.qp-title{font-size:17px;font-weight:600}
.qp-bound,.qp-loose,.qp-live,.qp-nearby,.qp-nearby-live,.qp-log,.qp-paper,.qp-curve,.qp-epsilon,.qp-line{fill:none;stroke:currentColor}
.qp-bound{stroke-width:2.4}
.qp-loose{stroke-width:2.4;stroke-opacity:.45;stroke-dasharray:1 6}
.qp-live{stroke-width:1.1}
.qp-nearby{stroke-width:5.4}
.qp-nearby-live{stroke-width:3.4;stroke-opacity:.6}
.qp-core{fill:none;stroke-width:2.4}
.qp-nearby-live+.qp-core{stroke-width:1.6}
.qp-paper{stroke-width:1.6;stroke-dasharray:6 5}
.qp-log{stroke-width:1.8}
${LOG_DASHES.map((dashes, i) => `.qp-log-${i}{stroke-dasharray:${dashes}}`).join('')}
.qp-curve{stroke-width:9;stroke-opacity:.4}
.qp-epsilon{stroke-dasharray:9 4 1 4}
.qp-band{fill:currentColor;fill-opacity:.13}
.qp-ring{stroke:currentColor}
.qp-dot{fill:currentColor}
.qp-stop,.qp-met{stroke:currentColor;stroke-width:2.2}
.qp-halo{paint-order:stroke;stroke-width:4}`,
  ({ paper, ink, muted, rule, series }) => `
.qp-ink{color:${ink}}.qp-muted{color:${muted}}.qp-rule{color:${rule}}
.qp-ground,.qp-ring,.qp-stop,.qp-met{fill:${paper}}.qp-halo,.qp-core{stroke:${paper}}
${series.map((colour, i) => `.${colourOf(i)}{color:${colour}}`).join('')}`,
);
