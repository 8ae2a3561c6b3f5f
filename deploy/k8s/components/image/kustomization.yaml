# Where the cluster pulls the image from. The base and the fetch pod both use it.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component

images:
  - name: ndnemu
    newName: ndnemu
    newTag: latest
