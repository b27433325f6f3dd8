import { CHECKSUMS } from './public-checksums.js';

export interface PublicSet {
  name: string;
  what: string;
  credit: string;
  terms: string;
  /** The address under which its files lie. */
  origin: string;
  files: { path: string; checksum: string }[];
}

const GITHUB = 'https://raw.githubusercontent.com';
const QOBLIB = `${GITHUB}/ZIB-AOPT/QOBLIB/a6b69e46763f98997da11d9b6bf0bfd34a1d8271/06-portfolio`;
const SKFOLIO_TERMS = 'for tests and examples only, not for investment or commercial use';

const SETS: Omit<PublicSet, 'files'>[] = [
  {
    name: 'ftse100',
    what: '64 London shares, daily adjusted closes, 2000 to 2023',
    credit: 'the skfolio project, github.com/skfolio/skfolio-datasets',
    terms: SKFOLIO_TERMS,
    origin: `${GITHUB}/skfolio/skfolio-datasets/0d1874e1d97ba3d50e6c29a42797bfd0888dbba2/datasets`,
  },
  {
    name: 'us20',
    what: '20 US shares, daily, 1990 to 2022',
    credit: 'the skfolio project, github.com/skfolio/skfolio',
    terms: SKFOLIO_TERMS,
    origin: `${GITHUB}/skfolio/skfolio/7eeb687f8889f3898965d3a1c7d29a10cf776178/src/skfolio/datasets/data`,
  },
  {
    name: 'qoblib',
    what: 'twelve instances of problem 06, with 10 and 50 assets',
    credit: 'QOBLIB, github.com/ZIB-AOPT/QOBLIB',
    terms: 'CC BY 4.0',
    origin: `${QOBLIB}/instances`,
  },
  {
    name: 'or-library',
    what: 'five mean-variance problems of 31 to 225 assets, with their exact frontiers',
    credit: "J. E. Beasley's OR-Library",
    terms: 'as stated at people.brunel.ac.uk/~mastjjb/jeb/orlib/legal.html',
    origin: 'https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files',
  },
  {
    name: 'sp500',
    what: "501 US shares, daily, January to May 2024, behind QOBLIB's instances: a tar archive, to unpack before use",
    credit: 'QOBLIB, github.com/ZIB-AOPT/QOBLIB',
    terms: 'CC BY 4.0',
    origin: `${QOBLIB}/misc/instance_generation`,
  },
  {
    name: 'gset',
    what: 'seven max-cut graphs of 800 to 20,000 nodes, to read with --input-format gset',
    credit: "Y. Ye's Gset, as kept at github.com/wangjie212/ManiSDP-matlab",
    terms: 'none stated; a public research benchmark',
    origin: `${GITHUB}/wangjie212/ManiSDP-matlab/00ac20cd0316a28891907be00149adca7e6ad5ab/data/Gset`,
  },
];

export const PUBLIC_SETS: PublicSet[] = SETS.map((set) => ({
  ...set,
  files: Object.entries(CHECKSUMS)
    .filter(([key]) => key.startsWith(`${set.name}/`))
    .map(([key, checksum]) => ({ path: key.slice(set.name.length + 1), checksum })),
}));
