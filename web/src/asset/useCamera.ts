import { useEffect, useEffectEvent, useRef } from 'react';
import { Vector3 } from 'three';
import { adjust, numbersIn, useRoute } from '../route';
import { vector } from '../viewer/Viewer';
import { useDistance, useGoTo, useView } from './view';

/** Keeps the camera and the address in step. An address without a camera leads to its object, or else to its station. */
export function useCamera() {
  const { viewer, model, axis, isCorridor } = useView();
  const { params } = useRoute();
  const [goTo, distance, asked] = [useGoTo(), useDistance(), params.get('camera')];
  const written = useRef<string>(undefined);
  const arrive = useEffectEvent(() => {
    const [pose, object, heading] = [numbersIn(asked, 6), params.get('object'), axis.headingAt(distance)];
    if (pose) {
      viewer!.pose = pose;
      return;
    }

    const from = heading.applyAxisAngle(new Vector3(0, 0, 1), isCorridor ? -2.95 : -2.1).setZ(isCorridor ? 0.27 : 0.2);
    if (isCorridor) {
      viewer!.look(vector(axis.pointAt(distance)), 28, from);
    } else {
      viewer!.fit(model!.bounds, from);
    }

    if (object) {
      goTo.object(object);
    }
  });
  const isReady = !!viewer && !!model;
  useEffect(() => {
    if (isReady && asked !== written.current) {
      arrive();
      viewer.onRest = () => {
        written.current = viewer.pose.map(value => value.toFixed(2)).join('_');

        // The next page may have its address already, and still be loading.
        if (location.hash.startsWith('#/asset')) {
          adjust({ camera: written.current });
        }
      };
    }
  }, [viewer, isReady, asked]);
}
