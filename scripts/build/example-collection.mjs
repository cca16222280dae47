// A Postman collection and environment to import. They call `px-hmac mock`, never Paytronix.

const values = {
  base: 'http://127.0.0.1:8787/api/v1',
  api_key: 'made-up-key',
  hmac_secret: 'made-up-secret',
  hmac_debug: 'false',
};

export const exampleEnvironment = {
  name: 'px-hmac example',
  values: Object.entries(values).map(([key, value]) => ({
    key,
    value,
    type: key === 'hmac_secret' ? 'secret' : 'default',
    enabled: true,
  })),
  _postman_variable_scope: 'environment',
};

/**
 * @param {string} signer
 * @param {string} check
 */
export function exampleCollection(signer, check) {
  const event = (/** @type {string} */ listen, /** @type {string} */ source) => ({
    listen,
    script: { type: 'text/javascript', exec: source.trimEnd().split('\n') },
  });
  const order = { mode: 'raw', raw: '{"id":"{{$guid}}","quantity":1}', options: { raw: { language: 'json' } } };
  const tip = { mode: 'urlencoded', urlencoded: [{ key: 'note', value: 'thanks & más' }] };
  return {
    info: {
      name: 'px-hmac example',
      description: 'Made-up requests to practise on. First run: PX_HMAC_SECRET=made-up-secret px-hmac mock',
      schema: 'https://schema.getpostman.com/json/collection/v2.1.0/collection.json',
    },
    event: [
      event('prerequest', signer),
      event('test', `${check}\npm.test('is accepted', () => pm.response.to.have.status(200));`),
    ],
    item: [
      { name: 'A query with a space', request: { method: 'GET', url: '{{base}}/menu?key={{api_key}}&q=fish tacos' } },
      {
        name: 'JSON with a variable',
        request: { method: 'POST', url: '{{base}}/orders/7/items?key={{api_key}}', body: order },
      },
      { name: 'A form', request: { method: 'POST', url: '{{base}}/orders/7/notes?key={{api_key}}', body: tip } },
    ],
  };
}
