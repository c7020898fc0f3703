// Keeps the model and the points of a revision in a viewer.
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useState } from 'react';
import { lasting } from '../api/answers';
import type { Got } from '../api/client';
import { attachment } from '../api/files';
import * as ask from '../api/revision';
import { classes, deviation, height, intensity, usualRange } from '../scales';
import { CloudLayer } from '../viewer/CloudLayer';
import { ModelLayer } from '../viewer/ModelLayer';
import { readScene } from '../viewer/sceneFile';
import type { Viewer } from '../viewer/Viewer';

export interface Status {
  isLoading: boolean;
  error?: Error | null;
}

// Pixels across a texture: a camera's photos would soon fill the GPU's memory.
const widestPhoto = 2048;

export function useModel(of: ask.Of, viewer: Viewer | undefined, isStructure: boolean) {
  const scene = useQuery({
    queryKey: ['revision', of, 'scene'],
    queryFn: async () => readScene(await ask.file(of, 'scene.glb'), isStructure),
    ...lasting,
    gcTime: 30_000,
    placeholderData: keepPreviousData,
  });
  const model = useMemo(() => scene.data && new ModelLayer(scene.data, isStructure), [scene.data, isStructure]);
  useEffect(() => model && viewer?.add(model), [viewer, model]);
  const [dressed, setDressed] = useState<ModelLayer>();
  useEffect(() => {
    let isShown = true;
    void (async () => {
      for (const piece of model?.file.pieces.filter(each => each.photo) ?? []) {
        // A photo that an imported model lacks, or that is no picture, leaves its defect as it is.
        const picture =
          isShown &&
          (await attachment(of.name, piece.photo!)
            .then(decode)
            .catch(() => undefined));
        if (picture && isShown) {
          model!.addPhoto(piece, picture);
          viewer?.draw();
        }
      }

      if (isShown) {
        setDressed(model);
      }
    })();
    return () => {
      isShown = false;
    };
  }, [viewer, model, of.name]);
  return { model, status: { isLoading: scene.isFetching || dressed !== model, error: scene.error } satisfies Status };
}

async function decode(photo: Blob) {
  const whole = await createImageBitmap(photo);
  return whole.width > widestPhoto ? createImageBitmap(whole, { resizeWidth: widestPhoto, resizeQuality: 'high' }) : whole;
}

/** Without a value to colour them by, there are no points. */
export function useCloud(of: ask.Of, viewer: Viewer | undefined, kind: string, index?: Got<'CloudIndex'>, value?: string) {
  const [progress, setProgress] = useState<Status & { points: number }>();
  const { data: scale, error } = useQuery({
    queryKey: ['revision', of, 'scale', value],
    queryFn: () => scaleOf(of, kind, index!, value!),
    enabled: !!index && !!value,
    ...lasting,
  });
  useEffect(() => {
    if (viewer && index && value && scale) {
      const load = (tile: number, level: number, signal: AbortSignal) => ask.points(of, tile, level, value, signal);

      // What is lost of a surface lies behind it.
      const setback = value === 'deviation' ? -0.1 : 0.05;
      const remove = viewer.add(new CloudLayer({ index, scale, setback, load, onProgress: setProgress }));
      return () => {
        remove();
        setProgress(undefined);
      };
    }
  }, [viewer, of, index, value, scale]);
  const isLoading = !!viewer && !!value && !error && (progress?.isLoading ?? true);
  return { scale, points: progress?.points, isLoading, error: error ?? progress?.error };
}

/** Scanners differ in their intensities, so the range is that of some tiles along the survey. */
async function scaleOf(of: ask.Of, kind: string, { tiles }: Got<'CloudIndex'>, value: string) {
  if (value === 'class' || value === 'deviation') {
    return value === 'class' ? classes(kind) : deviation;
  }

  // A structure's tiles fit their points, and most of them hold only ground.
  if (kind === 'truss' || kind === 'bridge') {
    return height(usualRange(tiles.map(tile => tile[2]!))[0], usualRange(tiles.map(tile => tile[5]!))[1]);
  }

  const sampled = new Set([0.1, 0.35, 0.6, 0.85].map(share => Math.floor(share * tiles.length)));
  const chunks = await Promise.all([...sampled].map(tile => ask.points(of, tile, 0, value)));
  return (value === 'height' ? height : intensity)(...usualRange(chunks.flatMap(floats => [...floats.filter((_, i) => i % 4 === 3)])));
}
