// What the portal reads of result.json and analysis.json. See docs/outputs.md, railways.md and trusses.md.

/** In the asset's coordinate system, in metres. */
export type Position = readonly [x: number, y: number, z: number];

export interface Line {
  role: 'main' | 'lane' | 'rail' | 'track' | 'crossover';
  id?: string;
  points: Position[];
  station: number[];
  width?: number[];
  gauge?: number[];
  cant?: number[];
}

export interface MainLine extends Line {
  /** A radius of 0 is straight. */
  horizontal: { length: number; startRadius: number; endRadius: number }[];
}

export interface Result {
  revision: number;
  alignments: [MainLine, ...Line[]];
  edges?: { side: 'left' | 'right'; points: Position[] }[];
  defects?: { id: string; centre: Position; normal: Position | null }[];
  exceedances?: { parameter: string; stations: [number, number]; station: number; value: number; limit: number; unit: string }[];
}

/** Positions are along the bridge, to its left and up. Units are metres, kilonewtons and megapascals. */
export interface Analysis {
  origin: Position;
  heading: [x: number, y: number];
  nodes: { position: Position; displacement: Position }[];
  beams: { member: string; name: string | null; nodes: [number, number]; axial: number; stress: number; sectionLoss: number }[];
}
