import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  Frustum,
  Group,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Matrix4,
  Points,
  ShaderMaterial,
  Vector3,
  type Raycaster,
} from 'three';
import type { Got } from '../api/client';
import type { Scale } from '../scales';
import type { Hit, Layer, Viewer } from './Viewer';

/** Points that are drawn. Twice as many are kept. */
const budget = 3_000_000;

/** A level is wanted once its points would lie so many pixels apart; the coarsest, from further away. */
const [leastGap, leastCoarseGap] = [1.4, 0.3];

const requestsAtOnce = 3;

export interface CloudSource {
  index: Got<'CloudIndex'>;
  scale: Scale;
  /** Metres by which points are drawn behind their place: they lie on the model, and one of the two must win. */
  setback: number;
  /** Four floats for each point. */
  load(tile: number, level: number, signal: AbortSignal): Promise<Float32Array>;
  onProgress(progress: { points: number; isLoading: boolean; error?: Error }): void;
}

/** One level of one tile. */
interface Chunk {
  tile: Tile;
  level: number;
  points?: Points;
  isAsked?: boolean;
}

interface Tile {
  number: number;
  origin: Vector3;
  bounds: Box3;
  material: ShaderMaterial;
  chunks: Chunk[];
}

const countOf = (chunk: Chunk) => chunk.points?.geometry.getAttribute('position').count ?? 0;

/** Streams the tiles in view, each as finely as its distance calls for, and the coarsest on the screen first. */
export class CloudLayer implements Layer {
  readonly root = new Group();
  private readonly tiles: Tile[];
  private readonly ended = new AbortController();
  private requests = 0;
  private error?: Error;

  constructor(private readonly source: CloudSource) {
    this.tiles = source.index.tiles.map((numbers, number) => {
      const [origin, greatest] = [new Vector3().fromArray(numbers), new Vector3().fromArray(numbers, 3)];
      const tile: Tile = { number, origin, bounds: new Box3(origin.clone(), greatest), material: dots(source.setback), chunks: [] };
      tile.chunks = source.index.spacings.map((_, level) => ({ tile, level }));
      return tile;
    });
  }

  follow(viewer: Viewer) {
    const wanted = this.wanted(viewer);
    const shown = new Set<Chunk>();
    let points = 0;
    for (const chunk of wanted) {
      if (points + countOf(chunk) > budget) {
        break;
      }

      if (chunk.points) {
        points += countOf(chunk);
        shown.add(chunk);
        chunk.tile.material.uniforms.size!.value = this.source.index.spacings[chunk.level]! * viewer.pixels;
      } else if (!chunk.isAsked && this.requests < requestsAtOnce && !this.error) {
        void this.load(chunk, viewer);
      }
    }

    this.keep(shown);
    this.source.onProgress({ points, isLoading: this.requests > 0, error: this.error });
    viewer.draw();
  }

  hits(caster: Raycaster): Hit[] {
    return caster.intersectObjects(this.root.children).map(({ object, index }) => ({
      at: new Vector3()
        .fromBufferAttribute((object as Points).geometry.getAttribute('position'), index!)
        .add(object.position)
        .toArray(),
      isModel: false,
    }));
  }

  dispose() {
    this.ended.abort();
    this.tiles.forEach(tile => [tile.material, ...tile.chunks.map(chunk => chunk.points?.geometry)].forEach(each => each?.dispose()));
  }

  private wanted({ camera, pixels }: Viewer) {
    const view = new Frustum().setFromProjectionMatrix(new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse));
    const gap = ({ tile, level }: Chunk) =>
      (this.source.index.spacings[level]! * pixels) / Math.max(1, tile.bounds.distanceToPoint(camera.position));

    // Only its coarsest level tells how large a tile really is.
    return this.tiles
      .filter(tile => view.intersectsBox(tile.bounds))
      .flatMap(tile => (tile.chunks[0]!.points ? tile.chunks : tile.chunks.slice(0, 1)))
      .filter(chunk => gap(chunk) >= (chunk.level === 0 ? leastCoarseGap : leastGap))
      .sort((a, b) => gap(b) - gap(a));
  }

  /** Shows some chunks, and frees the others once they are many. */
  private keep(shown: Set<Chunk>) {
    const hidden = this.tiles.flatMap(tile => tile.chunks).filter(chunk => chunk.points && !shown.has(chunk));
    if (hidden.reduce((sum, chunk) => sum + countOf(chunk), 0) > budget) {
      hidden.forEach(chunk => chunk.points!.geometry.dispose());
      hidden.forEach(chunk => Object.assign(chunk, { points: undefined, isAsked: false }));
    }

    this.root.clear();
    shown.forEach(chunk => this.root.add(chunk.points!));
  }

  private async load(chunk: Chunk, viewer: Viewer) {
    const { tile, level } = chunk;
    chunk.isAsked = true;
    this.requests++;
    try {
      chunk.points = new Points(
        geometryOf(await this.source.load(tile.number, level, this.ended.signal), this.source.scale),
        tile.material,
      );
      chunk.points.position.copy(tile.origin);
      if (level === 0) {
        tile.bounds = chunk.points.geometry.boundingBox!.clone().translate(tile.origin).expandByScalar(this.source.index.spacings[0]!);
      }
    } catch (error) {
      this.error = error as Error;
    }

    this.requests--;
    if (!this.ended.signal.aborted) {
      this.follow(viewer);
    }
  }
}

function geometryOf(floats: Float32Array, scale: Scale) {
  const colours = new Uint8Array(floats.length);
  for (let i = 0; i < floats.length; i += 4) {
    const colour = scale.colour(floats[i + 3]!);
    colours[i] = colour >> 16;
    colours[i + 1] = colour >> 8;
    colours[i + 2] = colour;
  }

  const geometry = new BufferGeometry()
    .setAttribute('position', new InterleavedBufferAttribute(new InterleavedBuffer(floats, 4), 3, 0))
    .setAttribute('tint', new BufferAttribute(colours, 4, true));
  geometry.computeBoundingBox();
  return geometry;
}

/** Its colours are those of the legend, untouched by light. */
const dots = (setback: number) =>
  new ShaderMaterial({
    clipping: true,
    uniforms: { size: { value: 1 }, setback: { value: setback }, density: { value: Math.min(2, devicePixelRatio) } },
    vertexShader: `
    #include <clipping_planes_pars_vertex>
    uniform float size, setback, density;
    attribute vec4 tint;
    varying vec3 vTint;
    void main() {
      vec4 mvPosition = modelViewMatrix * vec4(position, 1.0);
      #include <clipping_planes_vertex>
      float away = length(mvPosition.xyz);
      vTint = tint.rgb;
      gl_PointSize = density * clamp(size / away, 1.5, 4.0);
      gl_Position = projectionMatrix * vec4(mvPosition.xyz * (1.0 + setback / away + sign(setback) * 0.004), 1.0);
    }`,
    fragmentShader: `
    #include <clipping_planes_pars_fragment>
    varying vec3 vTint;
    void main() {
      #include <clipping_planes_fragment>
      gl_FragColor = vec4(vTint, 1.0);
    }`,
  });
