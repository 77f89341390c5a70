apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [migrate.yaml, api.yaml, worker.yaml]
# Enter the name and tag under which you pushed the image of deploy/Dockerfile.
images: [{name: policyadmin, newName: policyadmin, newTag: 0.1.0}]
