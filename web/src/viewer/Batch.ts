import { BufferAttribute, BufferGeometry, Color, Mesh, Vector3, type Material } from 'three';
import type { Piece } from './sceneFile';

/** Neighbouring pieces as one mesh, since a road has tens of thousands. Each keeps its id and its colour. */
export class Batch extends Mesh {
  /** For each piece, its first vertex; and last, the number of all. */
  private readonly starts = [0];

  constructor(
    private readonly pieces: Piece[],
    material: Material,
  ) {
    super(new BufferGeometry(), material);
    this.position.copy(pieces[0]!.origin);
    const [positions, indices, at] = [[] as number[], [] as number[], new Vector3()];
    for (const { geometry, origin } of pieces) {
      const [corners, shift, start] = [geometry.getAttribute('position'), origin.clone().sub(this.position), positions.length / 3];
      for (let i = 0; i < corners.count; i++) {
        positions.push(...at.fromBufferAttribute(corners, i).add(shift));
      }

      geometry.index!.array.forEach(index => indices.push(start + index));
      this.starts.push(positions.length / 3);
    }

    this.geometry.setAttribute('position', new BufferAttribute(new Float32Array(positions), 3)).setIndex(indices);
    this.geometry.setAttribute('color', new BufferAttribute(new Float32Array(positions.length), 3));
    this.tint();
  }

  idAt(vertex: number) {
    return this.pieces[this.starts.findLastIndex(start => start <= vertex)]!.id;
  }

  /** Gives some objects another colour, and the rest their own again. */
  tint(colours?: ReadonlyMap<string, number>) {
    const attribute = this.geometry.getAttribute('color');
    this.pieces.forEach((piece, i) => {
      const { r, g, b } = colours?.has(piece.id) ? new Color(colours.get(piece.id)) : piece.colour;
      for (let vertex = this.starts[i]!; vertex < this.starts[i + 1]!; vertex++) {
        attribute.setXYZ(vertex, r, g, b);
      }
    });
    attribute.needsUpdate = true;
  }
}
