// Reads scene.glb. See docs/portal.md for its extras.
import { Box3, Color, Line, Mesh, Vector3, type BufferGeometry, type MeshStandardMaterial, type Object3D } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

/** An object of the model. Parts without an id of their own are folded into it. */
export interface Item {
  id: string;
  name: string;
  bounds: Box3;
  children: Item[];
}

/** One body, with Z up, counted from its origin on the map. */
export interface Piece {
  id: string;
  state: 'intact' | 'damaged' | 'defect' | 'photo' | 'axis';
  /** Whether it is material that has been lost. */
  isVoid: boolean;
  isLine: boolean;
  /** The hash of its attachment. */
  photo?: string;
  origin: Vector3;
  geometry: BufferGeometry;
  colour: Color;
}

interface Extras {
  id?: string | null;
  key?: string;
  name?: string;
  ifc?: string;
  state?: Piece['state'];
  photo?: string;
}

export interface SceneFile {
  pieces: Piece[];
  /** Those at the top of the intact model. */
  tree: Item[];
  items: Map<string, Item>;
}

/** The file colours a structure by its elements' types. Here colour is kept for what it means, so only a trace of that stays. */
const concrete = new Color(0xc4c8cb);

export async function readScene(content: Blob, isStructure: boolean): Promise<SceneFile> {
  const { scene } = await new GLTFLoader().parseAsync(await content.arrayBuffer(), '');
  const file: SceneFile = { pieces: [], tree: [], items: new Map() };

  // The meshes of a node with several bodies are nodes without extras.
  function visit(node: Object3D, parentOrigin: Vector3, inherited: Extras, above: Item[]) {
    const extras: Extras = node.userData.key ? { state: inherited.state, ...node.userData } : inherited;
    const [id, state] = [extras.id ?? extras.key!, extras.state ?? 'axis'] as const;
    const origin = new Vector3(node.position.x, -node.position.z, node.position.y).add(parentOrigin);
    if (!file.items.has(id)) {
      file.items.set(id, { id, name: extras.name ?? id, bounds: new Box3(), children: [] });
      if (state === 'intact') {
        (above.at(-1)?.children ?? file.tree).push(file.items.get(id)!);
      }
    }

    const line = [...above, file.items.get(id)!];
    if (node instanceof Mesh || node instanceof Line) {
      const geometry: BufferGeometry = node.geometry.rotateX(Math.PI / 2);
      const [isVoid, isLine] = [extras.ifc === 'IfcVoidingFeature', node instanceof Line];
      const fading = isStructure && state !== 'defect' ? 0.88 : 0;
      const colour = (node.material as MeshStandardMaterial).color.clone().lerp(concrete, fading);
      geometry.computeBoundingBox();
      const bounds = geometry.boundingBox!.clone().translate(origin);
      line.forEach(item => state !== 'photo' && item.bounds.union(bounds));
      file.pieces.push({ id, state, isVoid, isLine, photo: extras.photo, origin, geometry, colour });
    }

    node.children.forEach(child => visit(child, origin, extras, line));
  }

  scene.children.forEach(node => visit(node, new Vector3().fromArray(scene.userData.origin), {}, []));
  return file;
}
