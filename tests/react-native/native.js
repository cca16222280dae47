// Stands in for the native half of an Android app: its network and its store of Blobs. All above it is React Native's.
// biome-ignore-all lint/suspicious/noReactNativeDeepImports: the main entry would need every native module.

/** What was handed to the network. */
global.sent = [];

const blobs = new Map();
const emit = (...event) => require('react-native/Libraries/EventEmitter/RCTDeviceEventEmitter').default.emit(...event);

const MODULES = {
  PlatformConstants: { getConstants: () => ({}) },
  Networking: {
    sendRequest(method, url, id, headers, { base64, string, blob, formData }) {
      // Like Android's, it refuses a body that has no type.
      if ((base64 ?? string) !== undefined && !headers.some(([name]) => name === 'content-type'))
        throw new Error('No type.');
      global.sent.push({ method, url, headers, base64, string, other: blob ?? formData });
      // Like the real one, it follows a redirect, and tells only where it ended.
      const finalUrl = /[?&]moved=(.*)/.exec(url)?.[1] ?? url;
      setTimeout(() => {
        emit('didReceiveNetworkResponse', [id, 200, {}, finalUrl]);
        emit('didCompleteNetworkResponse', [id, null]);
      }, 0);
    },
  },
  BlobModule: {
    getConstants: () => ({}),
    addNetworkingHandler() {},
    createFromParts: (parts, id) => blobs.set(id, parts.map(({ data }) => data).join('')),
    release: (id) => blobs.delete(id),
  },
  FileReaderModule: {
    readAsText: async ({ blobId }) => blobs.get(blobId),
    async readAsDataURL({ blobId }) {
      if (!blobs.has(blobId)) throw new Error('The specified blob is invalid');
      const bytes = Array.from(unescape(encodeURIComponent(blobs.get(blobId))), (mark) => mark.charCodeAt(0));
      return `data:;base64,${require('base64-js').fromByteArray(bytes)}`;
    },
  },
};

global.nativeModuleProxy = MODULES;
global.RN$Bridgeless = true;
global.performance = { now: Date.now };
require('react-native/Libraries/Core/setUpXHR');
require('react-native/Libraries/Core/setUpNavigator');
